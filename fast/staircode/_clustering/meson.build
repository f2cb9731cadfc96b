py.extension_module('weighing', 'weighing.pyx', cython_args: kernel_args, install: true, subdir: 'staircode/_clustering')
