const MAX_LENGTH = 40;

/** Code for a message to quote. The cut never leaves half of a surrogate pair. */
export function shortened(code: string): string {
  return code.length > MAX_LENGTH ? `${code.slice(0, MAX_LENGTH - 3).replace(/\p{Cs}$/u, '')}...` : code;
}
