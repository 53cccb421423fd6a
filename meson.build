project(
  'alpaca',
  'c',
  version: '1.0.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=1.0',
  default_options: ['c_std=gnu17', 'buildtype=release', 'optimization=2', 'warning_level=2'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments(
    '-Wshadow',
    '-Wvla',
    '-Wmissing-prototypes',
    '-Wno-missing-field-initializers',
    # Without fused multiply-adds, vector and scalar code give the same bits.
    '-ffp-contract=off',
    # These let sqrt, selections and complex products vectorise; NaN and infinity still work.
    '-fno-math-errno',
    '-fno-trapping-math',
    '-fcx-fortran-rules',
  ),
  language: 'c',
)

lua = dependency('lua5.4', 'lua-5.4', 'lua54')
share_folder = get_option('datadir') / 'alpaca'
doc_folder = get_option('datadir') / 'doc' / 'alpaca'
modules_folder = get_option('libdir') / 'alpaca'

subdir('src')

alpaca = executable(
  'alpaca',
  cli_sources,
  dependencies: [library_dependency, lua],
  install: true,
)

# Tells the program in the build folder where lua/ and data/ are.
configure_file(
  output: 'source-folder',
  command: ['realpath', '--relative-to', meson.project_build_root(), meson.project_source_root()],
  capture: true,
)

install_subdir('lua', install_dir: share_folder)
install_subdir('data', install_dir: share_folder)
install_subdir('examples', install_dir: doc_folder)
install_subdir('doc', install_dir: doc_folder, exclude_files: 'alpaca.1')
install_data('README.md', 'COPYING', install_dir: doc_folder)
install_man('doc/alpaca.1')
install_data(
  'src/cli/completion.bash',
  rename: 'alpaca',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)

subdir('tests')
alias_target('program', alpaca, modules)
