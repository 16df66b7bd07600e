import { wellFormed } from '../json-text.js';

/** In a SARIF message `{0}` is a placeholder and `[text](7)` a link, and C++ can look like either. */
export function messageText(text: string): string {
  const doubled = doubleBraces(text);
  // Not every viewer removes the backslashes, so `a[i]`, which cannot begin a link, stays as it is.
  const mayLink = doubled.includes('](') || /\[[^\]]*$/.test(doubled);
  return mayLink ? escapeBrackets(doubled) : doubled;
}

/** A link to the related location that has this id. */
export function linkTo(id: number, label: string): string {
  return `[${escapeBrackets(doubleBraces(label))}](${id})`;
}

function doubleBraces(text: string): string {
  return wellFormed(text).replace(/[{}]/g, '$&$&');
}

function escapeBrackets(text: string): string {
  return text.replace(/[[\]\\]/g, '\\$&');
}
