import fs from 'node:fs';
import path from 'node:path';
import { realPath } from '../files/paths.js';

/** What a compiler made of the code as it was, and would take in place of the source. */
const PRECOMPILED = /\.gch$|\.h\w*\.pch$|^gcm\.cache$/;

/**
 * A mirror of the file system in which some files have other contents. It is made of symbolic links, and only the
 * folders on the way to those files are real. GCC has no flag that lays one file over another, and an include path
 * cannot do it, since `#include "x.h"` looks beside its own file first.
 */
export class Shadow {
  private readonly opened = new Set<string>();
  private readonly openedWays = new Set<string>();
  private readonly shown = new Map<string, string>();

  constructor(readonly root: string) {}

  /**
   * Makes real each folder that an absolute path goes through, its last part aside. A `..` after a link would
   * otherwise lead out of the shadow, and so would a link of the project's own.
   */
  openWayTo(target: string): void {
    if (this.openedWays.has(target)) return;
    this.openedWays.add(target);
    let folder = '/';
    for (const part of target.split('/').filter(Boolean)) {
      this.open(folder);
      folder = realPath(path.join(folder, part));
    }
  }

  /** Gives these files these texts, and all others their own. */
  show(texts: ReadonlyMap<string, string>, encode: (file: string, text: string) => Uint8Array): void {
    for (const file of this.shown.keys()) {
      if (texts.has(file)) continue;
      fs.unlinkSync(this.root + file);
      fs.symlinkSync(file, this.root + file);
      this.shown.delete(file);
    }
    for (const [file, text] of texts) {
      if (this.shown.get(file) === text) continue;
      this.openWayTo(file);
      // Were the folder still a link, this would delete the user's file.
      if (!this.opened.has(path.dirname(file))) throw new Error(`'${file}' is not a real path`);
      removeEntry(this.root + file);
      fs.writeFileSync(this.root + file, encode(file, text), { flag: 'wx' });
      this.shown.set(file, text);
    }
  }

  private open(folder: string): void {
    if (this.opened.has(folder)) return;
    const mirror = path.join(this.root, folder);
    if (folder !== '/') {
      this.open(path.dirname(folder));
      removeEntry(mirror);
    }
    fs.mkdirSync(mirror);
    this.opened.add(folder);
    for (const entry of entriesOf(folder)) {
      if (PRECOMPILED.test(entry.name)) continue;
      const own = path.join(folder, entry.name);
      fs.symlinkSync(entry.isSymbolicLink() ? this.root + realPath(own) : own, path.join(mirror, entry.name));
    }
  }
}

/** A folder on the way, such as `/home`, may let us through without letting us list it. */
function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function removeEntry(entry: string): void {
  if (fs.lstatSync(entry, { throwIfNoEntry: false })) fs.unlinkSync(entry);
}
