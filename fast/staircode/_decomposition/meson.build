foreach name : ['rows', 'cheap', 'echelon', 'trial', 'endomorphisms', 'elimination', 'checking']
  py.extension_module(name, name + '.pyx', cython_args: kernel_args, install: true, subdir: 'staircode/_decomposition')
endforeach
