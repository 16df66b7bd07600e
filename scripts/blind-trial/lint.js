/** Keeps each package's `json` report, with the time, the exit code and any crash. */
export function lint(trial) {
  return trial.forEachPackage('lint', (name) => trial.cxxlint(trial.at('packages', name), []));
}
