/** A set of files by their numbers, at one bit a file. A number out of range is in no set. */
export class FileSet {
  private readonly words: Int32Array;

  constructor(fileCount: number) {
    this.words = new Int32Array((fileCount + 31) >> 5);
  }

  has(file: number): boolean {
    return file >= 0 && ((this.words[file >> 5] ?? 0) & (1 << file)) !== 0;
  }

  add(file: number): void {
    (this.words[file >> 5] as number) |= 1 << file;
  }

  addAll({ words: others }: FileSet): void {
    const { words } = this;
    for (let at = 0; at < words.length; at++) (words[at] as number) |= others[at] as number;
  }
}
