foreach name : ['neighbours']
  py.extension_module(name, name + '.pyx', include_directories: headers, cython_args: kernel_args, install: true, subdir: 'staircode/_neighbours')
endforeach
