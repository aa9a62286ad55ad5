import { translations } from '../language/translations.ts';

export const text = translations(
  {
    sections: 'Sections',
    home: 'Home',
    scenes: 'Scenes',
    workflows: 'Workflows',
    monitor: 'Monitor',
    settings: 'Settings',
    reloadAdvice: 'The gateway was out of reach or has been updated. Trying again reloads the page.',
  },
  {
    sections: '栏目',
    home: '首页',
    scenes: '场景',
    workflows: '工作流',
    monitor: '监视器',
    settings: '设置',
    reloadAdvice: '网关暂时无法访问或已更新。重试将重新加载页面。',
  },
);
