foreach name : ['keys', 'rounded']
  py.extension_module(
    name, wide_kernels[name], include_directories: headers,
    cpp_args: ['-mavx512f', '-mavx512dq', '-mavx512bw', '-mavx512vnni', '-mavx512vpopcntdq', '-mpopcnt'],
    install: true, subdir: 'staircode/_kernels/wide/avx512vnni',
  )
endforeach
