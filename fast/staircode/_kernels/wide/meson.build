# The builds share one run of Cython. Each needs a folder of its own, because the modules have the same names.
wide_kernels = {}
foreach name : ['keys', 'least_bounds', 'neighbourhoods', 'rounded', 'rows', 'sieve', 'tree']
  wide_kernels += {name: custom_target(
    input: name + '.pyx', output: name + '.cpp', depfile: name + '.cpp.dep',
    command: [cython, '-M', '--fast-fail', '--cplus', directives, kernel_args, '@INPUT@', '-o', '@OUTPUT@'],
  )}
endforeach
subdir('baseline')
if with_avx
  subdir('avx2')
  subdir('avx512')
  subdir('avx512vnni')
endif
