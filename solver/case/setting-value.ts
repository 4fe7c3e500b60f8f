/** A typed value as a setting: a flag, a number, or else text such as an expression. */
export function settingValue(text: string): number | string | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(Number(text)) ? Number(text) : text;
}
