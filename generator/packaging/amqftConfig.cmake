# find_package(amqft) defines
#
#   amqft_add_fft(<target> SIZE <sizes> [FILE <stem>] [TEMPLATE <name or path>] [NO_HEADER]
#                 [EXTENSION <.c>] [OPTIONS <argument>...])
#
# It generates <stem>.c and <stem>.h, adds them to the target, and lets the target and its users
# include the header. A target that does not exist becomes a static library.
#
# AMQFT_GEN is the generator, which must run on the machine that builds.

if(CMAKE_VERSION VERSION_LESS 3.20)
  set(amqft_FOUND FALSE)
  set(amqft_NOT_FOUND_MESSAGE "amqft needs CMake 3.20 or later")
  return()
endif()

cmake_policy(PUSH)
cmake_policy(VERSION 3.20...3.25)

# In a cross build, this file and the prefixes may belong to the target's root.
if(CMAKE_CROSSCOMPILING)
  find_program(AMQFT_GEN amqft-gen NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH PATHS ENV PATH)
else()
  find_program(AMQFT_GEN amqft-gen NO_DEFAULT_PATH PATHS "${CMAKE_CURRENT_LIST_DIR}/../../../bin")
  find_program(AMQFT_GEN amqft-gen)
endif()
if(NOT AMQFT_GEN)
  set(amqft_FOUND FALSE)
  set(amqft_NOT_FOUND_MESSAGE "Set AMQFT_GEN to an amqft-gen that runs on this machine")
endif()

function(amqft_add_fft target)
  cmake_parse_arguments(PARSE_ARGV 1 fft "NO_HEADER" "SIZE;FILE;TEMPLATE;EXTENSION" "OPTIONS")
  if(NOT DEFINED fft_SIZE OR DEFINED fft_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "amqft_add_fft(${target}) needs SIZE, and OPTIONS before other arguments")
  endif()
  if(NOT DEFINED fft_FILE)
    set(fft_FILE "${target}")
  endif()
  if(NOT DEFINED fft_EXTENSION)
    set(fft_EXTENSION ".c")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/amqft/${target}")
  set(stem "${folder}/${fft_FILE}")
  set(outputs "${stem}${fft_EXTENSION}")
  set(arguments -N "${fft_SIZE}" ${fft_OPTIONS} -o "${outputs}" --depfile "${stem}.d")
  if(NOT fft_NO_HEADER)
    list(APPEND outputs "${stem}.h")
    list(APPEND arguments --header "${stem}.h")
  endif()
  if(DEFINED fft_TEMPLATE)
    if(fft_TEMPLATE MATCHES "/|\\.lua$")
      get_filename_component(fft_TEMPLATE "${fft_TEMPLATE}" ABSOLUTE)
    endif()
    list(APPEND arguments --template "${fft_TEMPLATE}")
  endif()

  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
    COMMAND "${AMQFT_GEN}" ${arguments}
    DEPENDS "${AMQFT_GEN}"
    DEPFILE "${stem}.d"
    COMMENT "Generating ${fft_FILE}${fft_EXTENSION}"
    VERBATIM)

  if(NOT TARGET ${target})
    add_library(${target} STATIC)
  endif()
  target_sources(${target} PRIVATE ${outputs})
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
endfunction()

cmake_policy(POP)
