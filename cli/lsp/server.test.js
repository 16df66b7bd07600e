import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { cxxlint } from '#harness/cli.js';
import { Editor } from '#harness/editor.js';
import { scratch } from '#harness/scratch.js';
import { toyConfig } from '#harness/toy-project.js';

const codes = (diagnostics) => diagnostics.map(({ code }) => code);

/** A test with a running server, which must then shut down cleanly. */
function serving(name, files, test, { args, capabilities } = {}) {
  it(name, { timeout: 120_000 }, async (t) => {
    const editor = await Editor.start(scratch(files), args, capabilities);
    t.after(() => editor.process.kill());
    await test(editor, (file, text) => fs.writeFileSync(path.join(editor.folder, file), text));
    assert.equal(await editor.stop(), 0);
  });
}

const actionsAt = (editor, name, text, only) =>
  editor.request('codeAction', name, { range: editor.rangeOf(name, text), context: { diagnostics: [], only } });

const MAX = '#define MAX(a, b) ((a) > (b) ? (a) : (b))\n';
const USER = '#include "größe.h"\nint f(int n) { /* é😀 */ return MAX(n++, 2); }\n';

// This editor has no handler for the registration of a watcher, and so refuses it.
serving(
  "the server takes its clients' flags, and outlives a refused registration",
  { 'größe.h': MAX },
  async (editor) => {
    assert.equal((await editor.open('u.c', USER)).length, 1);
    assert.deepEqual(await editor.replace('u.c', 'n++', 'n'), []);
  },
  {
    args: ['--stdio', `--clientProcessId=${process.pid}`],
    capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
  },
);

describe('diagnostics', () => {
  serving(
    'follow an unsaved buffer, with related places and a link to the page',
    { 'größe.h': MAX },
    async (editor) => {
      const [finding, ...others] = await editor.open('naïve file.c', USER);
      assert.deepEqual([finding.code, finding.severity, others], ['no-repeated-side-effects', 1, []]);
      const call = editor.rangeOf('naïve file.c', 'MAX(n++, 2)');
      assert.ok(
        finding.range.start.character >= call.start.character && finding.range.end.character <= call.end.character,
      );
      assert.equal(finding.relatedInformation[0].location.uri, editor.uri('größe.h'));
      assert.match(fs.readFileSync(new URL(finding.codeDescription.href), 'utf8'), /^# no-repeated-side-effects/);
      assert.deepEqual(await editor.replace('naïve file.c', 'n++', 'n'), []);
    },
  );

  serving(
    'in other open files follow an edited macro, and the disk once it is closed',
    { 'größe.h': MAX, 'u.c': USER },
    async (editor) => {
      await editor.open('größe.h');
      assert.equal((await editor.open('u.c')).length, 1);
      await editor.replace('größe.h', '((a) > (b) ? (a) : (b))', 'larger(a, b)');
      assert.deepEqual(await editor.nextDiagnostics('u.c'), []);
      await editor.notify('didClose', 'größe.h');
      assert.equal((await editor.nextDiagnostics('u.c')).length, 1);
    },
  );

  serving(
    'outlive a broken database, with a warning',
    { 'größe.h': MAX, 'compile_commands.json': '[{' },
    async (editor) => {
      const shown = editor.next('window/showMessage');
      assert.equal((await editor.open('u.c', USER)).length, 1);
      assert.match((await shown).message, /cannot read this compilation database/);
    },
  );

  serving('follow files that change on disk', { 'u.c': USER }, async (editor, write) => {
    assert.deepEqual(await editor.open('u.c'), []);
    write('größe.h', MAX);
    await editor.connection.sendNotification('workspace/didChangeWatchedFiles', {
      changes: [{ uri: editor.uri('größe.h'), type: 1 }],
    });
    assert.equal((await editor.nextDiagnostics('u.c')).length, 1);
  });

  serving(
    'follow the config, and outlive a broken one',
    { 'größe.h': MAX, 'u.c': USER, '.cxxlintrc.json': '{}' },
    async (editor, write) => {
      await editor.open('u.c');
      write('.cxxlintrc.json', '{ "rulez": {} }');
      await editor.notify('didSave', 'u.c');
      assert.match((await editor.next('window/showMessage')).message, /rulez/);
      write('.cxxlintrc.json', '{ "rules": { "no-repeated-side-effects": "warn" } }');
      assert.equal((await editor.replace('u.c', '2', '3'))[0].severity, 2);
      write('.cxxlintrc.json', '{ "ignores": ["u.c"] }');
      assert.deepEqual(await editor.replace('u.c', '3', '4'), []);
    },
  );

  serving('leave out what the baseline records', { 'größe.h': MAX, 'u.c': USER }, async (editor) => {
    cxxlint(editor.folder, ['--suppress-all']);
    assert.deepEqual(await editor.open('u.c'), []);
  });

  const noisy =
    'export default { rules: { a: { meta: { messages: {} }, create() { console.log("hello"); return {}; } } } };';
  serving(
    'survive a plugin that logs',
    { 'größe.h': MAX, 'p.mjs': noisy, '.cxxlintrc.json': '{ "plugins": { "p": "./p.mjs" }, "rules": { "p/a": 1 } }' },
    async (editor) => {
      assert.equal((await editor.open('u.c', USER)).length, 1);
    },
  );
});

describe('code actions', () => {
  const SUM =
    '/* é😀 */ #define TWICE(x) x * 2\r\nint a = TWICE(1);\r\n#define THRICE(x) \\\r\n  x * 3\r\nint b = THRICE(1);\r\n';

  serving('give the safe fix, and all fixes as --fix would make them', { 'a.c': SUM }, async (editor) => {
    assert.ok(codes(await editor.open('a.c')).every((code) => code === 'macro-parentheses'));
    const actions = await actionsAt(editor, 'a.c', 'TWICE(x) x * 2');
    assert.match(
      editor.applied(actions.find(({ isPreferred }) => isPreferred).edit, 'a.c'),
      /^\/\* é😀 \*\/ #define TWICE\(x\) \(?\(x\) \* 2/,
    );
    const [all, ...others] = await actionsAt(editor, 'a.c', 'int a', ['source.fixAll']);
    assert.deepEqual([all.kind, others], ['source.fixAll.cxxlint', []]);
    assert.notDeepEqual(await editor.replace('a.c', 'int a', 'int a'), []);
    cxxlint(editor.folder, ['--fix']);
    assert.equal(editor.applied(all.edit, 'a.c'), fs.readFileSync(path.join(editor.folder, 'a.c'), 'utf8'));
  });

  serving('disable a rule above the whole #define', { 'a.c': SUM }, async (editor) => {
    await editor.open('a.c');
    const { edit } = (await actionsAt(editor, 'a.c', 'THRICE(x) \\\r\n  x * 3')).find(({ title }) =>
      title.startsWith('Disable'),
    );
    const disabled = editor.applied(edit, 'a.c');
    assert.equal(disabled, SUM.replace('#define THRICE', '// cxxlint-disable-next-line macro-parentheses\r\n$&'));
    assert.ok((await editor.replace('a.c', SUM, disabled)).every(({ range }) => range.start.line === 0));
  });

  const MSVC =
    '#ifdef _MSC_VER\n#endif\n#define return_if_false(a) if (!(a)) return false\nbool f(int n) { return_if_false(n); return true; }\n';
  serving(
    'label an unsafe fix with its reason',
    { 'a.cpp': MSVC, '.cxxlintrc.json': '{ "rules": { "no-multi-statement-macro": "off" } }' },
    async (editor) => {
      await editor.open('a.cpp');
      const unsafe = (await actionsAt(editor, 'a.cpp', 'return_if_false')).find(({ title }) =>
        title.includes('unsafe'),
      );
      assert.match(unsafe.title, /^Fix prefer-statement-expression \(unsafe: .*MSVC/);
      assert.equal(unsafe.isPreferred, undefined);
    },
  );

  const SPANNING = {
    'peek.h': 'struct Base { int n; };\nstruct Peek : Base {\n  int get() const { return n; }\n};\n',
    'a.cpp': '#include "peek.h"\nint f(Base &base) { return static_cast<Peek &>(base).get(); }\n',
  };
  serving('make a fix that spans files as one edit', SPANNING, async (editor) => {
    await editor.open('a.cpp');
    const [{ edit }] = await actionsAt(editor, 'a.cpp', 'static_cast<Peek &>(base)');
    assert.match(editor.applied(edit, 'peek.h'), /static int get\(/);
    assert.match(editor.applied(edit, 'a.cpp'), /Peek::get\(base\)/);
  });

  serving('fit a closed file that changed on disk with no word from the editor', SPANNING, async (editor, write) => {
    await editor.open('a.cpp');
    write('peek.h', `// One more line.\n${SPANNING['peek.h']}`);
    const [{ edit }] = await actionsAt(editor, 'a.cpp', 'static_cast<Peek &>(base)');
    const offered = editor.applied(edit, 'peek.h');
    cxxlint(editor.folder, ['--fix']);
    assert.equal(offered, editor.text('peek.h'));
  });

  serving('never edit a closed file whose change kept its stamp', SPANNING, async (editor, write) => {
    const writeBackdated = (text) => {
      write('peek.h', text);
      fs.utimesSync(path.join(editor.folder, 'peek.h'), 1000, 1000);
    };
    writeBackdated(`${SPANNING['peek.h']}\n`);
    await editor.open('a.cpp');
    writeBackdated(`\n${SPANNING['peek.h']}`);
    const preferred = async () =>
      (await actionsAt(editor, 'a.cpp', 'static_cast<Peek &>(base)')).find(({ isPreferred }) => isPreferred);
    assert.equal(await preferred(), undefined);
    assert.match(editor.applied((await preferred()).edit, 'peek.h'), /^ {2}static int get\(/m);
  });

  serving('heed a source that git ignores', { ...SPANNING, '.gitignore': 'made.cpp' }, async (editor, write) => {
    assert.deepEqual(codes(await editor.open('a.cpp')), ['no-stateless-downcast']);
    write('made.cpp', '#include "peek.h"\nBase *make() { return new Peek; }\n');
    assert.deepEqual(await actionsAt(editor, 'a.cpp', 'static_cast<Peek &>(base)'), []);
  });

  serving(
    'carry versions for an editor that takes them',
    SPANNING,
    async (editor) => {
      await editor.open('a.cpp');
      await editor.replace('a.cpp', 'int f', 'int g');
      const [{ edit }] = await actionsAt(editor, 'a.cpp', 'static_cast<Peek &>(base)');
      assert.equal(edit.changes, undefined);
      assert.deepEqual(
        Object.fromEntries(edit.documentChanges.map(({ textDocument: { uri, version } }) => [uri, version])),
        { [editor.uri('a.cpp')]: 2, [editor.uri('peek.h')]: null },
      );
    },
    { capabilities: { workspace: { workspaceEdit: { documentChanges: true } } } },
  );
});

describe('hover', () => {
  const CODE = `#define FAIL return -1
#define CHECK(x) do { if (!(x)) { log("é\`\`\`"); FAIL; } } while (0)
#define TWICE(x) ((x) * 2)
#define FOREIGN(x) SDK_CHECK(x)
int f(int n) { CHECK(n > 1); FOREIGN(n); return TWICE(n); }
`;
  serving('shows the expansion of a use, and whether it can leave the caller', { 'a.c': CODE }, async (editor) => {
    await editor.open('a.c');
    const hover = async (text) =>
      (await editor.request('hover', 'a.c', { position: editor.rangeOf('a.c', text).start }))?.contents.value;
    const expansion = 'do {\n  if (!(n > 1)) {\n    log("é```");\n    return -1;\n  }\n} while (0)';
    assert.equal(
      await hover('CHECK(n'),
      `Expands to:\n\n\`\`\`\`cpp\n${expansion}\n\`\`\`\`\n\n**Can leave the caller** with \`return\`.`,
    );
    assert.match(await hover('TWICE(n'), /\(\(n\) \* 2\).*Does not leave the caller/s);
    assert.match(await hover('FOREIGN(n'), /is unknown/);
    assert.equal(await hover('int f'), undefined);
  });
});

serving(
  'a fix edits a vendored file only while that is open',
  { '.cxxlintrc.json': JSON.stringify(toyConfig), 'a.h': '#define OLD 1\n', 'vendor/v.c': 'int v = OLD;\n' },
  async (editor) => {
    await editor.open('a.h');
    assert.deepEqual(await actionsAt(editor, 'a.h', 'OLD', ['source.fixAll']), []);
    await editor.open('vendor/v.c');
    assert.equal((await actionsAt(editor, 'a.h', 'OLD', ['source.fixAll'])).length, 1);
  },
);
