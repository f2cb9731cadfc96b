py.extension_module('scoring', 'scoring.pyx', cython_args: kernel_args, install: true, subdir: 'staircode/_clustering')
