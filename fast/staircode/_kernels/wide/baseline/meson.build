foreach name, source : wide_kernels
  py.extension_module(
    name, source, include_directories: headers,
    install: true, subdir: 'staircode/_kernels/wide/baseline',
  )
endforeach
