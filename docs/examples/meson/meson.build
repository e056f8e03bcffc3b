project('tone', 'c', meson_version: '>= 0.56')

# "native" asks for the generator that runs here, in a cross build too.
amqft_gen = find_program('amqft-gen', native: true, version: '>= 1.0')

spectrum = custom_target('spectrum',
  input: '../common/house.lua',
  output: ['spectrum.c', 'spectrum.h'],
  depfile: 'spectrum.d',
  command: [amqft_gen, '-N', '64', '-t', 'rfft', '--layout', 'padded', '--template', '@INPUT@',
            '-o', '@OUTPUT0@', '--header', '@OUTPUT1@', '--depfile', '@DEPFILE@'])

executable('tone', '../common/main.c', spectrum,
  dependencies: meson.get_compiler('c').find_library('m', required: false))
