foreach name, source : wide_kernels
  py.extension_module(
    name, source, cpp_args: ['-mavx512f', '-mavx512dq', '-mavx512bw', '-mpopcnt'], include_directories: headers,
    install: true, subdir: 'staircode/_kernels/wide/avx512',
  )
endforeach
