cli_sources += files(
  'folders.c',
  'interrupt.c',
  'main.c',
  'small_blocks.c',
  'waiting.c',
)
