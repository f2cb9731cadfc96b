foreach name, defines : {'cpu': with_avx ? ['-DSTAIRCODE_AVX'] : [], 'work': []}
  py.extension_module(
    name, name + '.pyx', cpp_args: defines, cython_args: kernel_args, install: true, subdir: 'staircode/_base',
  )
endforeach
