# For FetchContent and add_subdirectory(): defines amqft_add_fft(), as find_package(amqft) does, and
# builds the generator that it runs. That is the job of the project's Makefile, with the compiler of
# the machine that builds, whatever the target is.
#
# AMQFT_HOST_CC is that compiler. If AMQFT_GEN names a generator, none is built.

cmake_minimum_required(VERSION 3.20...3.25)
project(amqft LANGUAGES NONE)

if(NOT AMQFT_GEN AND NOT TARGET amqft_generator)
  get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}/../.." ABSOLUTE)
  set(host "${CMAKE_CURRENT_BINARY_DIR}/host")
  set(generator "${host}/out/amqft-gen")

  # Make cannot spell every path, so it sees the sources through links.
  file(MAKE_DIRECTORY "${host}")
  foreach(name Makefile generator lua templates)
    file(CREATE_LINK "${root}/${name}" "${host}/${name}" SYMBOLIC)
  endforeach()

  # The environment's tools and flags are meant for the target.
  set(foreign MAKEFLAGS MFLAGS MAKELEVEL CPPFLAGS LDFLAGS LDLIBS AR STRICT SANITIZE)
  set(compiler cc)
  if(CMAKE_CROSSCOMPILING)
    list(APPEND foreign PKG_CONFIG PKG_CONFIG_PATH PKG_CONFIG_LIBDIR PKG_CONFIG_SYSROOT_DIR)
  elseif(CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang)$" AND NOT CMAKE_C_COMPILER MATCHES " ")
    set(compiler "${CMAKE_C_COMPILER}${CMAKE_C_COMPILER_ARG1}")
  endif()
  list(TRANSFORM foreign PREPEND --unset=)
  set(AMQFT_HOST_CC "${compiler}" CACHE STRING "The C compiler that builds amqft-gen")
  set(AMQFT_HOST_CFLAGS -O2 CACHE STRING "Its flags")
  find_program(AMQFT_MAKE NAMES gmake make NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  set(make "${CMAKE_COMMAND}" -E env ${foreign} "${AMQFT_MAKE}" -s OUT=out "CC=${AMQFT_HOST_CC}"
           "CFLAGS=${AMQFT_HOST_CFLAGS}")

  # The stamp changes with the compiler and its flags, and its rule looks for the libraries.
  execute_process(COMMAND ${make} out/flags.stamp WORKING_DIRECTORY "${host}"
                  RESULT_VARIABLE failed ERROR_VARIABLE reason)
  if(failed)
    message(FATAL_ERROR "amqft: building the generator needs GNU Make, pkg-config, Lua 5.4 and MPFR "
                        "on this machine; on Debian, install make pkg-config liblua5.4-dev "
                        "libmpfr-dev. Or set AMQFT_GEN to a generator.\n${reason}")
  endif()

  string(REGEX REPLACE "([][*?])" "[\\1]" literal "${root}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${literal}/generator/*" "${literal}/lua/*"
       "${literal}/templates/*")
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  add_custom_command(
    OUTPUT "${generator}"
    COMMAND ${make} -j${cores} out/amqft-gen
    COMMAND "${CMAKE_COMMAND}" -E touch_nocreate out/amqft-gen
    DEPENDS "${root}/Makefile" "${host}/out/flags.stamp" ${sources}
    WORKING_DIRECTORY "${host}"
    COMMENT "Building amqft-gen for this machine"
    VERBATIM)
  add_custom_target(amqft_generator ALL DEPENDS "${generator}")
  set_target_properties(amqft_generator PROPERTIES AMQFT_GEN "${generator}")
endif()

include("${CMAKE_CURRENT_SOURCE_DIR}/amqftConfig.cmake")
