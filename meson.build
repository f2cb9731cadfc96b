project(
  'staircode', 'cpp', 'cython',
  version: run_command(
    find_program('python3', 'python'), '-c',
    'import re; print(re.search(r"__version__ = .([0-9.]+)", open("fast/staircode/__init__.py").read())[1])',
    check: true,
  ).stdout().strip(),
  meson_version: '>=1.3',
  default_options: ['buildtype=release', 'cpp_std=c++17', 'cython_language=cpp'],
)

py = import('python').find_installation(pure: false)
cpp = meson.get_compiler('cpp')

# A fused multiply-add rounds once where the plain code rounds twice. Without it every method,
# vector width and machine computes the same distances, bit for bit.
like_gcc = cpp.get_argument_syntax() == 'gcc'
if like_gcc
  add_project_arguments('-ffp-contract=off', cpp.get_supported_arguments('-fno-math-errno'), language: 'cpp')
elif cpp.get_id() == 'clang-cl'
  add_project_arguments('/clang:-ffp-contract=off', language: 'cpp')
elif cpp.get_id() == 'msvc' and cpp.version().version_compare('>=19.30')
  add_project_arguments('/fp:precise', language: 'cpp')  # Until Visual Studio 2022 this allowed fusing.
else
  error('The kernels need GCC, Clang, or Visual Studio 2022 or later.')
endif

with_avx = false
if get_option('standard_cpp') or not like_gcc
  add_project_arguments('-DSTAIRCODE_STANDARD_CPP', language: 'cpp')
# On Windows GCC does not align the stack for vectors of more than 16 bytes (its bug 54412).
elif host_machine.cpu_family() == 'x86_64' and [host_machine.system(), cpp.get_id()] != ['windows', 'gcc']
  with_avx = cpp.links('int main() { return __builtin_cpu_supports("avx512bw"); }', name: 'CPU detection')
endif

checked = get_option('bounds_checks') ? 'True' : 'False'
directives = [
  '-3', '-X', 'boundscheck=' + checked, '-X', 'initializedcheck=' + checked,
  '-X', 'wraparound=False', '-X', 'cdivision=True', '-X', 'auto_pickle=False',
  '-I', meson.project_source_root() / 'fast',
]
add_project_arguments(directives, language: 'cython')
if get_option('bounds_checks')
  add_project_arguments('-D_GLIBCXX_ASSERTIONS', language: 'cpp')
endif

# Cython's memoryview support, compiled once and not into every kernel.
# Before Cython 3.3 it cannot be written with --cplus; the C compiles as C++.
cython = find_program(meson.get_compiler('cython').cmd_array()[0])
py.extension_module(
  '_cyutility',
  custom_target(output: '_cyutility.cpp', command: [cython, '-3', '--generate-shared=@OUTPUT@']),
  install: true, subdir: 'staircode',
)
kernel_args = ['--shared=staircode._cyutility']

# Meson excludes files by name only, and meson-python's patterns do not reach into an installed folder.
list_sources = '''
import pathlib, sys
for pattern in "*.pyx", "*.pxd", "*.h", "meson.build", "*.pyc":
    for path in pathlib.Path(sys.argv[1]).rglob(pattern):
        print(path.relative_to(sys.argv[1]).as_posix())
'''
foreach package : ['fast/staircode', 'reference/staircode_reference', 'proofs_check/staircode_proofs']
  sources = run_command(py, '-c', list_sources, meson.project_source_root() / package, check: true).stdout().split()
  install_subdir(package, exclude_files: sources, install_dir: py.get_install_dir(), install_tag: 'python-runtime')
endforeach

foreach folder : [
  '_base', '_kernels', '_queries', '_clustering', '_matching', '_decomposition', '_storage',
  '_graphs', '_strata', '_readers/text',
]
  subdir('fast/staircode' / folder)
endforeach
subdir('proofs_check/staircode_proofs/_enumeration')
