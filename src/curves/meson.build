library_sources += files(
  'blocks.c',
  'curve.c',
  'header.c',
  'heading.c',
  'hepdata.c',
  'layout.c',
  'request.c',
  'scales.c',
  'sheet.c',
  'spelling.c',
)
