foreach name, source : wide_kernels
  py.extension_module(
    name, source, cpp_args: ['-mavx2', '-mpopcnt'], include_directories: headers,
    install: true, subdir: 'staircode/_kernels/wide/avx2',
  )
endforeach
