foreach name : ['bar_index', 'counting', 'diagonals', 'merging', 'sweep']
  py.extension_module(name, name + '.pyx', cython_args: kernel_args, install: true, subdir: 'staircode/_queries')
endforeach
