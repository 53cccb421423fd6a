up_to_prefix = ''
foreach folder : get_option('bindir').split('/')
  up_to_prefix += '../'
endforeach
settings = configuration_data()
settings.set_quoted('ALPACA_VERSION', meson.project_version())
settings.set_quoted('ALPACA_SHARE_FROM_BIN', up_to_prefix + share_folder)
settings.set_quoted('ALPACA_MODULES_FROM_BIN', up_to_prefix + modules_folder)
configure_file(output: 'version.h', configuration: settings)

# What base/system.h and base/system.c need to know.
nettle = dependency('nettle')
system = configuration_data()
system.set10('NEEDS_AVX2', needs_avx2)
system.set10('HAVE_MALLOC_SIZE', cc.has_header_symbol('malloc/malloc.h', 'malloc_size'))
system.set10('HAVE_EXECUTABLE_PATH', cc.has_header_symbol('mach-o/dyld.h', '_NSGetExecutablePath'))
system.set10('HAVE_XLOCALE', cc.has_header('xlocale.h'))
system.set10(
  'HAVE_AFFINITY',
  cc.has_header_symbol('pthread.h', 'pthread_setaffinity_np', args: '-D_GNU_SOURCE')
  and cc.has_header_symbol('sched.h', 'sched_getcpu', args: '-D_GNU_SOURCE'),
)
system.set10(
  'DIGEST_TAKES_SIZE',
  cc.compiles(
    '''#include <nettle/sha2.h>
    void finish(struct sha256_ctx *context, uint8_t *out) { sha256_digest(context, 32, out); }''',
    dependencies: nettle,
    name: 'sha256_digest with a size',
  ),
)
configure_file(output: 'system_features.h', configuration: system)

# The numerics and the physics, without Lua. Each folder includes only those above it.
library_sources = []
subdir('base')
subdir('curves')
subdir('numerics')
subdir('sm')
subdir('couplings')
subdir('decays')
subdir('production')
subdir('observables')
subdir('families/alp')
subdir('families/flavour')
subdir('families/beam_dumps')
subdir('families/astrophysics')
subdir('families/colliders')
subdir('families/precision')
subdir('measurements')
subdir('analysis')

cli_sources = []
subdir('bindings')
subdir('cli')

includes = include_directories('.')
openmp = dependency('openmp', required: get_option('openmp'))
libraries = [
  cc.find_library('m'),
  dependency('dl'),
  dependency('gsl'),
  dependency('iconv'),
  dependency('libcjson'),
  dependency('threads'),
  dependency('yaml-0.1'),
  nettle,
  openmp,
]
processor = needs_avx2 ? ['-mavx2'] : []
# Only here: given -mfma, gcc 12 fuses some complex products even when it is told not to.
fusing = ['-ffp-contract=fast'] + (needs_avx2 ? ['-mfma'] : [])
fused = static_library('fused', 'numerics/vector_maths.c', c_args: processor + fusing)
library_dependency = declare_dependency(
  link_with: static_library(
    'alpaca',
    library_sources,
    c_args: processor,
    link_with: fused,
    dependencies: libraries,
  ),
  include_directories: includes,
  dependencies: libraries,
)

subdir('modules')
