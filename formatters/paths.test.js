import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { pathWithin, repositoryPath } from '#dist/formatters/paths.js';
import { artifactOf } from '#dist/formatters/sarif/locations.js';

test('a name that starts with two dots is inside its folder, and a sibling with a longer name is not', () => {
  assert.equal(pathWithin('/p', '/p/..a.c', path.posix), '..a.c');
  assert.equal(pathWithin('/p', '/p2/a.c', path.posix), undefined);
});

test('Windows separators become slashes, and another drive stays absolute', () => {
  assert.equal(repositoryPath('C:\\p', 'c:\\p\\src\\a b.c', path.win32), 'src/a b.c');
  assert.equal(repositoryPath('C:\\p', 'D:\\sdk\\a.h', path.win32), 'D:/sdk/a.h');
  assert.equal(artifactOf('C:\\p', 'C:\\p\\src\\a b.c', path.win32).uri, 'src/a%20b.c');
});

test('elsewhere a backslash is part of the name', () => {
  assert.equal(artifactOf('/p', '/p/a\\b.c', path.posix).uri, 'a%5Cb.c');
});
