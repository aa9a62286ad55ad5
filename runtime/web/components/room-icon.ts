import type { RoomView } from '../../api/devices.ts';

/** In English, German and Chinese. The first match wins, so that a guest bathroom is no bedroom. */
const ICON_WORDS: Record<string, RegExp> = {
  bath: /bath|shower|toilet|\bwc\b|\bbad|bad\b|dusch|卫|浴/i,
  baby: /child|kid|nursery|kind|儿童/i,
  'bed-double': /bed|guest|schlaf|gäste|卧|客房/i,
  sofa: /living|lounge|wohn|客厅|起居/i,
  'cooking-pot': /kitchen|küche|kueche|厨/i,
  utensils: /dining|\bess|餐/i,
  briefcase: /office|study|büro|arbeit|书房|办公/i,
  'door-open': /hall|entr|corridor|stair|flur|diele|eingang|trepp|玄关|走廊|过道|楼梯/i,
  car: /garage|carport|车库/i,
  'washing-machine': /laundry|utility|wasch|hwr|洗衣/i,
  warehouse: /cellar|basement|storage|attic|keller|abstell|地下|储/i,
  trees: /garden|outside|outdoor|terra|balcon|garten|außen|aussen|balkon|花园|阳台|庭院/i,
};

/** A room for which no icon was chosen, as after an import, gets one that suits its name. */
export function roomIconName({ name, icon }: Pick<RoomView, 'name' | 'icon'>): string {
  return icon || (Object.keys(ICON_WORDS).find((candidate) => ICON_WORDS[candidate]!.test(name)) ?? 'home');
}
