headers = include_directories('.')

foreach name : [
  'chains', 'edges', 'forest', 'kdtree', 'matrix', 'ordering', 'paper', 'points', 'recorder', 'screen',
  'screened_edges', 'screened_neighbours', 'sparse', 'sparse_rows', 'tiles',
]
  py.extension_module(name, name + '.pyx', cython_args: kernel_args, install: true, subdir: 'staircode/_kernels')
endforeach

subdir('wide')
