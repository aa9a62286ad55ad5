/**
 * Latitude and longitude from a pair copied off a map, such as `48.137, 11.575` or `33.87° S, 151.21° E`.
 * Chinese maps put the longitude first, which shows when the first number is too large for a latitude.
 */
export function readCoordinates(pasted: string): [latitude: number, longitude: number] | undefined {
  const parts = [
    ...pasted
      .normalize('NFKC')
      .replaceAll('−', '-')
      .matchAll(/(-?\d+[.,]\d+)\s*°?\s*([NSEWO]\b)?/gi),
  ];
  // Any further number means minutes or seconds, which would be misread as degrees.
  if (parts.length !== 2 || pasted.normalize('NFKC').match(/\d+/g)!.length !== 4) return undefined;
  const [first, second] = parts.map(
    ([, digits, side = '']) => Number(digits!.replace(',', '.')) * (/[SW]/i.test(side) ? -1 : 1),
  ) as [number, number];
  const isLongitudeFirst = Math.abs(first) > 90 || /[EWO]/i.test(parts[0]![2] ?? '');
  return isLongitudeFirst ? [second, first] : [first, second];
}
