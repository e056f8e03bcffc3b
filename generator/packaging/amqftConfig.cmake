# find_package(amqft), like the CMakeLists.txt of the sources, defines
#
#   amqft_add_fft(<target> SIZE <size>... [FILE <stem>] [TEMPLATE <name or path>] [NO_HEADER]
#                 [EXTENSION <.c>] [OPTIONS <argument>...])
#
# It generates <stem>.c and <stem>.h, adds them to the target, and lets the target and its users
# include the header. A target that does not exist becomes a library.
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
if(TARGET amqft_generator)
  # It is built from its sources.
elseif(CMAKE_CROSSCOMPILING)
  find_program(AMQFT_GEN amqft-gen NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH PATHS ENV PATH)
else()
  find_program(AMQFT_GEN amqft-gen NO_DEFAULT_PATH PATHS "${CMAKE_CURRENT_LIST_DIR}/../../../bin")
  find_program(AMQFT_GEN amqft-gen)
endif()
if(NOT AMQFT_GEN AND NOT TARGET amqft_generator)
  set(amqft_FOUND FALSE)
  set(amqft_NOT_FOUND_MESSAGE "Set AMQFT_GEN to an amqft-gen that runs on this machine")
endif()

# Appends an argument to `command`, which is CMake code: a list cannot hold every ; and [.
function(_amqft_append word)
  set(command "${command} [=====[${word}]=====]" PARENT_SCOPE)
endfunction()

# Turns the path of a file that the generator reads into the one to give it, and adds it to
# `inputs`. A depfile cannot spell every character, so the folders above the project stay out of it.
function(_amqft_input variable)
  get_filename_component(path "${${variable}}" ABSOLUTE)
  set(inputs ${inputs} "${path}" PARENT_SCOPE)
  set(reads_files TRUE PARENT_SCOPE)
  set(unspellable "[\"&'*<=>?^`|]")
  if(path MATCHES "${unspellable}|,") # a comma would split a list of windows
    get_filename_component(here "${CMAKE_CURRENT_BINARY_DIR}" REALPATH)
    get_filename_component(folder "${path}" DIRECTORY)
    get_filename_component(folder "${folder}" REALPATH)
    get_filename_component(name "${path}" NAME)
    file(RELATIVE_PATH path "${here}" "${folder}/${name}")
    set(path "./${path}")
  endif()
  if(path MATCHES "${unspellable}")
    message(WARNING "amqft: a depfile cannot list ${path}, so the build will not notice changes "
                    "in files that a template requires")
    set(unlistable TRUE PARENT_SCOPE)
  endif()
  set(${variable} "${path}" PARENT_SCOPE)
endfunction()

# The same for each file in the value of --window. A file goes before a name, unless that is one of
# release 1.0.0.
function(_amqft_windows variable)
  set(items "${${variable}}")
  get_filename_component(path "${items}" ABSOLUTE)
  if(NOT EXISTS "${path}")
    string(REGEX REPLACE ", *" ";" items "${items}")
  endif()
  set(first_names "hann|hanning|hamming|blackman|sine|vorbis")
  set(names "${first_names}|sqrt-hann|blackmanharris|flattop|povey|kaiser|tukey|kbd|none")
  set(given "")
  foreach(item IN LISTS items)
    string(TOLOWER "${item}" word)
    get_filename_component(path "${item}" ABSOLUTE)
    if(NOT word MATCHES "^(${names})(:|$)"
       OR (EXISTS "${path}" AND NOT IS_DIRECTORY "${path}" AND NOT word MATCHES "^(${first_names})$"))
      _amqft_input(item)
    endif()
    list(APPEND given "${item}")
  endforeach()
  list(JOIN given "," ${variable})
  foreach(result ${variable} inputs reads_files unlistable)
    set(${result} "${${result}}" PARENT_SCOPE)
  endforeach()
endfunction()

# Appends `word`, one of OPTIONS. `previous` is the one before it.
macro(_amqft_append_option)
  if(word MATCHES "^(--window|--taps|--template|--api)=(.*)")
    set(previous "${CMAKE_MATCH_1}")
    set(word "${CMAKE_MATCH_2}")
    _amqft_append("${previous}")
  endif()
  string(TOLOWER "${previous} ${word}" pair)
  if(previous STREQUAL "--api" AND NOT pair MATCHES "^--api (cmsis|pffft)$")
    set(needs_libm TRUE)
  endif()
  if(pair STREQUAL "--api kiss")
    set(second_header kiss_fftr.h)
  elseif(pair MATCHES "^--(template|api) .*(/|[.]lua$)")
    set(reads_files TRUE)
    # Otherwise the path counts from the build's folder.
    if(IS_ABSOLUTE "${word}" OR EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${word}")
      _amqft_input(word)
    endif()
  elseif(previous STREQUAL "--window")
    _amqft_windows(word)
  elseif(previous STREQUAL "--taps" AND NOT word MATCHES "^[0-9x]+$")
    _amqft_input(word)
  endif()
  _amqft_append("${word}")
  set(previous "${word}")
endmacro()

# Adds generated files to a target. CMake runs a custom command only for a target of the command's
# own folder, so any other waits for one that is made here.
function(_amqft_attach target outputs)
  get_target_property(home ${target} BINARY_DIR)
  get_target_property(type ${target} TYPE)
  if(NOT home STREQUAL CMAKE_CURRENT_BINARY_DIR OR type STREQUAL "INTERFACE_LIBRARY")
    string(MD5 hash "${outputs}")
    string(SUBSTRING "${hash}" 0 8 hash)
    add_custom_target(amqft_${hash} ALL DEPENDS ${outputs})
    add_dependencies(${target} amqft_${hash})
  endif()
  if(NOT type STREQUAL "INTERFACE_LIBRARY")
    set_source_files_properties(${outputs} TARGET_DIRECTORY ${target} PROPERTIES GENERATED TRUE)
    target_sources(${target} PRIVATE ${outputs})
  endif()
endfunction()

# Makes a static library, to which the caller may add more, or without a compiler an interface.
function(_amqft_add_library target compiled)
  if(NOT CMAKE_C_COMPILER_LOADED AND NOT CMAKE_CXX_COMPILER_LOADED)
    add_library(${target} INTERFACE)
  elseif(compiled)
    add_library(${target} STATIC)
  else()
    # Not every archiver can make an empty library.
    string(MAKE_C_IDENTIFIER "amqft_${target}" name)
    set(filler "${CMAKE_CURRENT_BINARY_DIR}/amqft/${target}.filler${source_extension}")
    file(CONFIGURE OUTPUT "${filler}" CONTENT "extern const char ${name};\nconst char ${name} = 0;\n")
    add_library(${target} STATIC "${filler}")
  endif()
endfunction()

# Through properties, since a target takes only one of the two forms of target_link_libraries().
function(_amqft_link_libm target)
  get_target_property(type ${target} TYPE)
  set(compilers ";${CMAKE_C_COMPILER_ID};${CMAKE_CXX_COMPILER_ID};")
  if(NOT MSVC AND (UNIX OR compilers MATCHES ";(GNU|Clang);") AND NOT type STREQUAL "UTILITY")
    set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES m)
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES m)
  endif()
endfunction()

function(amqft_add_fft target)
  set(keywords NO_HEADER FILE TEMPLATE EXTENSION SIZE OPTIONS)
  cmake_parse_arguments(PARSE_ARGV 1 fft "NO_HEADER" "FILE;TEMPLATE;EXTENSION" "SIZE;OPTIONS")
  if(NOT DEFINED fft_SIZE OR fft_SIZE MATCHES "(^|;)-" OR DEFINED fft_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "amqft_add_fft(${target}) needs SIZE, and OPTIONS before other arguments")
  endif()
  if(TARGET ${target})
    get_target_property(original ${target} ALIASED_TARGET)
    if(original)
      set(target ${original})
    endif()
  endif()

  # Generated C is C++ too.
  set(source_extension ".c")
  if(CMAKE_CXX_COMPILER_LOADED AND NOT CMAKE_C_COMPILER_LOADED)
    set(source_extension ".cpp")
  endif()
  if(NOT DEFINED fft_FILE)
    set(fft_FILE "${target}")
  endif()
  if(NOT DEFINED fft_EXTENSION AND "${fft_TEMPLATE}" STREQUAL "cpp")
    set(fft_EXTENSION ".hpp")
    set(fft_NO_HEADER TRUE)
  elseif(NOT DEFINED fft_EXTENSION OR fft_EXTENSION STREQUAL ".c")
    set(fft_EXTENSION "${source_extension}")
  endif()

  # Outputs are named from the build's folder, whose own path a depfile may be unable to spell.
  string(REPLACE ":" "_" name "${target}")
  set(folder "amqft/${name}")
  cmake_path(SET stem NORMALIZE "${folder}/${fft_FILE}")
  cmake_path(GET stem PARENT_PATH subfolder)
  foreach(variable command inputs previous second_header keyword reads_files unlistable depfile
                   needs_libm)
    set(${variable} "")
  endforeach()

  string(REGEX REPLACE "\\\\?;" "," sizes "${fft_SIZE}")
  if(sizes MATCHES "any")
    set(needs_libm TRUE)
  endif()
  _amqft_append(-N)
  _amqft_append("${sizes}")
  math(EXPR last "${ARGC} - 1")
  foreach(index RANGE 1 ${last})
    set(word "${ARGV${index}}")
    if(word IN_LIST keywords)
      set(keyword "${word}")
    elseif(NOT keyword STREQUAL "OPTIONS" OR word STREQUAL "")
      continue()
    elseif(word MATCHES "^-[^;=]*;|^-[^;]*;-" AND NOT previous MATCHES "^(-D|--define)$")
      foreach(word IN LISTS ARGV${index}) # a list of options in quotes
        _amqft_append_option()
      endforeach()
    else()
      _amqft_append_option()
    endif()
  endforeach()
  if(DEFINED fft_TEMPLATE)
    if(fft_TEMPLATE MATCHES "/|\\.lua$")
      _amqft_input(fft_TEMPLATE)
    endif()
    _amqft_append("--template=${fft_TEMPLATE}")
  endif()

  set(outputs "${stem}${fft_EXTENSION}")
  _amqft_append("--output=${outputs}")
  if(NOT fft_NO_HEADER)
    _amqft_append("--header=${stem}.h")
    list(APPEND outputs "${stem}.h")
    if(second_header)
      list(APPEND outputs "${subfolder}/${second_header}")
    endif()
  endif()
  # Under Ninja, a depfile that lists no input would have the command run in every build.
  if(reads_files AND NOT unlistable)
    _amqft_append("--depfile=${stem}.d")
    set(depfile DEPFILE "${CMAKE_CURRENT_BINARY_DIR}/${stem}.d")
  endif()
  list(TRANSFORM outputs PREPEND "${CMAKE_CURRENT_BINARY_DIR}/")
  set(generator "${AMQFT_GEN}")
  if(TARGET amqft_generator)
    get_target_property(generator amqft_generator AMQFT_GEN)
    list(APPEND inputs amqft_generator)
  endif()
  cmake_language(EVAL CODE "
    add_custom_command(
      OUTPUT \${outputs}
      COMMAND \"\${CMAKE_COMMAND}\" -E make_directory \"\${subfolder}\"
      COMMAND \"\${generator}\" ${command}
      DEPENDS \"\${generator}\" \${inputs}
      \${depfile}
      COMMENT \"Generating \${fft_FILE}\${fft_EXTENSION}\"
      VERBATIM)")

  string(REGEX MATCH "\\.(c|cc|cpp|cxx|c\\+\\+|C)$" compiled "${fft_EXTENSION}")
  if(NOT TARGET ${target})
    _amqft_add_library(${target} "${compiled}")
  endif()
  get_target_property(type ${target} TYPE)
  set(holder ${target})
  set(scope PUBLIC)
  if(type STREQUAL "INTERFACE_LIBRARY")
    set(scope INTERFACE)
    # An interface compiles nothing, so it links a library that does.
    if(compiled AND (CMAKE_C_COMPILER_LOADED OR CMAKE_CXX_COMPILER_LOADED))
      set(holder ${name}_amqft)
      if(NOT TARGET ${holder})
        add_library(${holder} STATIC)
        target_link_libraries(${target} INTERFACE ${holder})
      endif()
    endif()
  endif()
  _amqft_attach(${holder} "${outputs}")
  if(needs_libm AND compiled)
    _amqft_link_libm(${holder})
  endif()
  if(NOT type STREQUAL "UTILITY")
    target_include_directories(
      ${target} ${scope} "$<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/${folder}>")
  endif()
endfunction()

cmake_policy(POP)
