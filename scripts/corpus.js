// Real code for the benchmark and the checks: the C and C++ files of Debian's packages, unpacked once.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const HOME = process.env.CXXLINT_CORPUS ?? path.join(os.tmpdir(), 'cxxlint-corpus');

export const PACKAGES = {
  googletest: 'googletest',
  Abseil: 'libabsl-dev',
  protobuf: 'libprotobuf-dev',
  Qt: 'qtbase5-dev',
  Linux: 'linux-libc-dev',
  Boost: 'libboost1.74-dev',
};

/** The folder of a package's sources. It is reused, so fix only copies of it. */
export function corpus(debianPackage) {
  const folder = path.join(HOME, debianPackage);
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(HOME, { recursive: true });
  const cwd = fs.mkdtempSync(path.join(HOME, '.download-'));
  try {
    execFileSync('apt-get', ['download', debianPackage], { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
    execFileSync('dpkg-deb', ['--extract', fs.readdirSync(cwd)[0], '.'], { cwd });
    const usr = path.join(cwd, 'usr');
    for (const name of fs.readdirSync(usr)) {
      if (name !== 'include' && name !== 'src') fs.rmSync(path.join(usr, name), { recursive: true });
    }
    // It marks the project's root.
    fs.mkdirSync(path.join(usr, '.git'));
    fs.renameSync(usr, folder);
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
  return folder;
}
