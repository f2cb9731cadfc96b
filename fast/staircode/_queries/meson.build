foreach name : ['bar_index', 'condensing', 'counting', 'diagonals', 'merging', 'sweep']
  py.extension_module(name, name + '.pyx', cython_args: kernel_args, install: true, subdir: 'staircode/_queries')
endforeach
