library_sources += files(
  'channels.c',
  'dalitz.c',
  'loops.c',
  'meson_mixing.c',
  'model.c',
  'three_mesons.c',
  'two_body.c',
  'vertices.c',
  'widths.c',
)
