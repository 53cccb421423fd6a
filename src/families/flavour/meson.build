library_sources += files(
  'family.c',
  'offshell.c',
  'on_shell.c',
  'oscillations.c',
)
