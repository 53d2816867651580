const light = {
  page: '#f4f5f7',
  surface: '#ffffff',
  raised: '#ffffff',
  sunken: '#f7f8fa',
  border: '#dde1e7',
  control: '#b9c0cb',
  text: '#1b2230',
  muted: '#566072',
  accent: '#0b62c4',
  'accent-strong': '#084e9e',
  'accent-soft': '#e6f0fc',
  'on-accent': '#ffffff',
  good: '#00694d',
  'good-soft': '#e3f5ee',
  warning: '#855200',
  'warning-soft': '#fdf3dc',
  bad: '#b23c00',
  'bad-soft': '#fdece3',
};

export type Colours = typeof light;

const dark: Colours = {
  page: '#12151b',
  surface: '#1a1e26',
  raised: '#272d38',
  sunken: '#1f242d',
  border: '#303744',
  control: '#4d5667',
  text: '#e6e9ef',
  muted: '#a3acbb',
  accent: '#74b4ff',
  'accent-strong': '#9cc9ff',
  'accent-soft': '#1d3048',
  'on-accent': '#0b1624',
  good: '#5fd4ab',
  'good-soft': '#16302a',
  warning: '#f0c060',
  'warning-soft': '#332b18',
  bad: '#ff9d6b',
  'bad-soft': '#38241b',
};

/** Each is also a CSS variable of the same name. Every text colour has a contrast of 4.5 on every ground. */
export const COLOURS = { light, dark };
