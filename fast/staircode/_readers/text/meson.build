py.extension_module('scan', 'scan.pyx', cython_args: kernel_args, install: true, subdir: 'staircode/_readers/text')
