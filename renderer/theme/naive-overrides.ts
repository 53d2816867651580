import type { GlobalThemeOverrides } from 'naive-ui';
import { CHART_THEMES } from '../../app/report/theme.ts';
import type { Colours } from './colours.ts';

export const FONT_FAMILY = CHART_THEMES.light.fontFamily;

export function naiveOverrides(colours: Colours): GlobalThemeOverrides {
  const strong = colours['accent-strong'];
  return {
    common: {
      fontFamily: FONT_FAMILY,
      fontSize: '13px',
      fontSizeSmall: '13px',
      fontSizeMedium: '13px',
      heightMedium: '30px',
      heightSmall: '26px',
      borderRadius: '6px',
      primaryColor: colours.accent,
      primaryColorHover: strong,
      primaryColorPressed: strong,
      primaryColorSuppl: colours.accent,
      infoColor: colours.accent,
      errorColor: colours.bad,
      errorColorHover: colours.bad,
      errorColorPressed: colours.bad,
      textColor1: colours.text,
      textColor2: colours.text,
      textColor3: colours.muted,
      placeholderColor: colours.muted,
      borderColor: colours.control,
      dividerColor: colours.border,
      cardColor: colours.surface,
      modalColor: colours.surface,
      popoverColor: colours.raised,
    },
    Input: { color: colours.surface, border: `1px solid ${colours.control}` },
    Tooltip: { color: colours.raised, textColor: colours.text },
  };
}
