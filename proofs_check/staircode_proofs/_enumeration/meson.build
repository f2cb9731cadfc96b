py.extension_module(
  'elimination', 'elimination.pyx', cython_args: kernel_args, install: true, subdir: 'staircode_proofs/_enumeration',
)
