# Serial, because one run reads the whole project once, and a fix may span several of the files.
# Verbose, because pre-commit otherwise hides the output of a hook that passes, and warnings do not fail it.
- id: cxxlint
  name: cxxlint
  description: Lint the macros and casts of C and C++ code
  entry: cxxlint
  language: node
  files: &sources '(?i)\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp|hxx|h\+\+|inl|ipp|tpp|tcc|cu|cuh|ixx|cppm)$'
  require_serial: true
  verbose: true
- id: cxxlint-fix
  name: cxxlint --fix
  description: Lint the macros and casts of C and C++ code, and apply the safe fixes
  entry: cxxlint --fix
  language: node
  files: *sources
  require_serial: true
  verbose: true
- id: cxxlint-changed
  name: cxxlint --since HEAD
  description: Lint the changed C and C++ files, and what their changes cause in other files
  entry: cxxlint --since HEAD
  language: node
  # A commit that only deletes a file passes no names, and can still cause findings.
  always_run: true
  pass_filenames: false
  verbose: true
