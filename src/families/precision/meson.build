library_sources += files(
  'dipoles.c',
  'family.c',
  'hadron_decays.c',
  'leptonic_decays.c',
  'loops.c',
  'muonium.c',
  'on_shell.c',
  'rule.c',
  'three_leptons.c',
  'vertices.c',
)
