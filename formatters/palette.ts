import picocolors from 'picocolors';
import type { FormatterContext } from './formatter.js';
import type { Summary } from './summary.js';

export type Paint = (text: string) => string;
export type Palette = ReturnType<typeof picocolors.createColors> & Record<'error' | 'warning', Paint>;

export function paletteOf({ color }: FormatterContext): Palette {
  const colors = picocolors.createColors(color);
  return { ...colors, error: colors.red, warning: colors.yellow };
}

export function closingLines({ hasErrors, problems, fixable }: Summary, palette: Palette): string[] {
  const count = palette.bold(palette[hasErrors ? 'error' : 'warning'](problems));
  return fixable ? [count, fixable] : [count];
}
