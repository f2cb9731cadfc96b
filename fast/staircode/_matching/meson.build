py.extension_module('bottleneck', 'bottleneck.pyx', cython_args: kernel_args, install: true, subdir: 'staircode/_matching')
