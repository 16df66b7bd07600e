#!/bin/sh
# Installs cxxlint outside the checkout and checks that it finds, reports and fixes.
# Usage: scripts/check-package.sh [tarball] [wasm] [git] [global]      The default is tarball and wasm.
# `wasm` installs the tarball as on a machine that has neither a prebuilt parser nor a compiler.
# `git` and `global` install the last commit, not the working tree.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
  echo "check-package: $1" >&2
  exit 1
}

install() {
  npm install --no-audit --no-fund --loglevel=error "$@"
}

# Like pre-commit, take all of the output for the tarball's name.
pack() {
  [ -n "${tarball-}" ] || tarball=$(cd "$checkout" && npm pack --loglevel=error --pack-destination "$work")
}

check_contents() {
  stray=$(cd "$1" && find . -path ./node_modules -prune -o -type f -print |
    grep -Ev '^\./(package\.json|README\.md|LICENSE.*|[a-z.-]*schema\.json|docs/rules/.*\.md|dist/(bundle/.*|.*\.d\.ts|config\.schema\.json))$' || true)
  [ -z "$stray" ] || fail "the package holds files that it does not need: $stray"
  [ -f "$1/dist/index.d.ts" ] || fail "the package has no types"
  for page in "$checkout"/docs/rules/*.md; do
    [ ! -f "$page" ] || [ -f "$1/docs/rules/${page##*/}" ] || fail "the package lacks ${page##*/}, which --explain prints"
  done
}

check_command() {
  cxxlint=$1
  project="$work/a project [$2]"
  mkdir -p "$project/.git" "$project/src"
  cd "$project"
  cp "$checkout/fixtures/harness/toy-plugin.js" toy.mjs
  printf 'plugins: { toy: ./toy.mjs }\nrules: { toy/old: warn }\n' >.cxxlintrc.yaml
  echo 'int old_name;' >src/main.cpp

  # Formats, the patch writer and the config readers load on demand, so only running each shows that it is there.
  for format in pretty stylish compiler json sarif github gitlab junit checkstyle html; do
    "$cxxlint" -f "$format" src/ | grep -q 'main\.cpp' || fail "$2: the format $format does not work"
  done
  "$cxxlint" --diff src/ 2>/dev/null | grep -q '^+int new_name' || fail "$2: the patch is missing"
  "$cxxlint" --fix src/
  grep -q new_name src/main.cpp || fail "$2: the file was not fixed"

  cp -R "$checkout/docs/example-plugin" lint
  echo '{ "type": "module" }' >lint/package.json
  "$cxxlint" --test-rules lint/index.test.js >/dev/null || fail "$2: a plugin cannot import cxxlint"

  cp "$checkout"/fixtures/demo/* src/
  ! "$cxxlint" src/ >/dev/null || fail "$2: the built-in rules find nothing in the demo"
  "$cxxlint" --fix --concurrency 2 src/ || fail "$2: the demo was not fixed"
  echo "check-package: $2 works"
}

[ $# -gt 0 ] || set -- tarball wasm
for way in "$@"; do
  prefix="$work/$way"
  mkdir -p "$prefix"
  cd "$prefix"
  case $way in
    tarball)
      pack
      install --prefix "$prefix" "$work/$tarball"
      ;;
    wasm)
      pack
      # The addons' install scripts find no binary for this architecture, and then no headers to compile against.
      npm_config_arch=s390x npm_config_nodedir="$work/none" install --prefix "$prefix" "$work/$tarball"
      # An npm that runs no install scripts keeps the binaries.
      find "$prefix" -name '*.node' -delete
      ;;
    git) install --allow-git=root --prefix "$prefix" "git+file://$checkout" ;;
    global) install --allow-git=root --global --install-links --prefix "$prefix" "git+file://$checkout" ;;
    *) fail "unknown way '$way'; use tarball, wasm, git or global" ;;
  esac

  if [ "$way" = global ]; then
    check_contents "$prefix/lib/node_modules/cxxlint"
    check_command "$prefix/bin/cxxlint" "$way"
  else
    check_contents "$prefix/node_modules/cxxlint"
    node --input-type=module -e "import { lintText } from 'cxxlint'; await lintText('int a;');"
    echo "export * from 'cxxlint';" >types.mts
    "$checkout/node_modules/.bin/tsc" --noEmit --strict --module nodenext types.mts || fail "$way: the types are incomplete"
    check_command "$prefix/node_modules/.bin/cxxlint" "$way"
  fi
done
