project(
  'alpaca',
  'c',
  version: '1.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.63',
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
    # Keeps the vector loops where there is no OpenMP.
    '-fopenmp-simd',
    # clang reports each loop that it leaves scalar.
    '-Wno-pass-failed',
  ),
  language: 'c',
)

# The vector loops are compiled for several x86 processors, and the program picks as it starts.
# The test calls its function by the plain name, as another file would; clang 14 fails there.
clones_test = '''
  __attribute__((target_clones(@0@))) int twice(int n) { return 2 * n; }
  int from_elsewhere(int n) __asm__("twice");
  int main(void) { return from_elsewhere(0); }'''
has_clones = false
# Sanitizers gain nothing from the clones, and would triple the time to build.
if get_option('b_sanitize') == 'none'
  foreach targets : ['"arch=x86-64-v4","arch=x86-64-v3","default"', '"avx512f","avx2","default"']
    if cc.links(clones_test.format(targets), args: '-Werror', name: 'clones for ' + targets)
      add_project_arguments('-DVECTOR_TARGETS=' + targets, language: 'c')
      has_clones = true
      break
    endif
  endforeach
endif

# Without clones, the library uses AVX2 if the building machine has it.
avx2_test = '''
  int main(void) { return !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"); }'''
needs_avx2 = false
if not has_clones and get_option('avx2') and meson.can_run_host_binaries()
  trial = cc.run(avx2_test, name: 'AVX2')
  needs_avx2 = trial.compiled() and trial.returncode() == 0
endif

lua = dependency('lua5.4', 'lua-5.4', 'lua54', 'lua', version: ['>=5.4', '<5.5'])
share_folder = get_option('datadir') / 'alpaca'
doc_folder = get_option('datadir') / 'doc' / 'alpaca'
modules_folder = get_option('libdir') / 'alpaca'

subdir('src')

# See src/cli/waiting.c.
early_openmp = []
if openmp.found() and cc.get_id() == 'gcc'
  early_openmp = cc.find_library('gomp', static: true, required: false)
endif

alpaca = executable(
  'alpaca',
  cli_sources,
  dependencies: [early_openmp, library_dependency, lua],
  install: true,
)

# Tells the program in the build folder where lua/ and data/ are, by a path that survives a move.
to_source = meson.project_source_root()
if meson.project_build_root().startswith(to_source + '/')
  below = meson.project_build_root().replace(to_source + '/', '/').substring(1)
  to_source = '.'
  foreach folder : below.split('/')
    to_source = to_source / '..'
  endforeach
endif
configure_file(output: 'source-folder', command: ['printf', '%s\\n', to_source], capture: true)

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
