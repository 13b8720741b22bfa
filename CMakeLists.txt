# For projects that vendor bordure by FetchContent or add_subdirectory (docs/install.md). It defines bordure::static and
# bordure::shared, as the installed package does, and writes only into the build folder.
cmake_minimum_required(VERSION 3.18)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(bordure VERSION ${version} LANGUAGES C)

find_program(BORDURE_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED DOC "Cargo, of Rust 1.89 or later")
set(BORDURE_ENGINES engines CACHE STRING "engines for all, or any of sets,regex,textbook,indexes,schemes")
set(BORDURE_RUST_TARGET "" CACHE STRING "Rust's name for the target, when cross-compiling")
if(CMAKE_CROSSCOMPILING AND NOT BORDURE_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile bordure, set BORDURE_RUST_TARGET, as in aarch64-unknown-linux-gnu")
endif()

set(cargo "${BORDURE_CARGO}")
if(BORDURE_RUST_TARGET)
  set(cargo "CARGO=${BORDURE_CARGO}" sh scripts/cross-cargo.sh ${BORDURE_RUST_TARGET} core)
endif()
get_filename_component(archive "${PROJECT_BINARY_DIR}/cargo/${BORDURE_RUST_TARGET}/capi/libbordure.a" ABSOLUTE)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.rs)
add_custom_command(OUTPUT "${archive}"
  COMMAND "${CMAKE_COMMAND}" -E env ${cargo} rustc --lib --locked --crate-type staticlib --no-default-features
    --features "capi,${BORDURE_ENGINES}" --profile capi --target-dir "${PROJECT_BINARY_DIR}/cargo"
    -- --cfg bordure_standalone
  COMMAND "${CMAKE_COMMAND}" -E touch "${archive}"
  DEPENDS ${sources} Cargo.toml Cargo.lock build.rs
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" COMMENT "Compiling bordure" USES_TERMINAL VERBATIM)

# Hiding Rust's own symbols takes ELF tools, so elsewhere the archive is used as it is.
if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  add_custom_target(bordure_archive DEPENDS "${archive}")
  add_library(bordure::static STATIC IMPORTED GLOBAL)
  add_dependencies(bordure::static bordure_archive)
  set_target_properties(bordure::static PROPERTIES
    IMPORTED_LOCATION "${archive}" INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include")
  return()
endif()

set(object "${PROJECT_BINARY_DIR}/bordure.o")
add_custom_command(OUTPUT "${object}"
  COMMAND "${CMAKE_COMMAND}" -E env "NM=${CMAKE_NM}" "LD=${CMAKE_LINKER}" "OBJCOPY=${CMAKE_OBJCOPY}"
    sh "${PROJECT_SOURCE_DIR}/scripts/isolate.sh" "${archive}" "${object}"
  DEPENDS "${archive}" scripts/isolate.sh VERBATIM)
# Through one target, so that a parallel build makes the object once for both libraries.
add_custom_target(bordure_object DEPENDS "${object}")

function(bordure_library kind)
  string(TOUPPER ${kind} type)
  add_library(bordure_${kind} ${type} "${object}")
  add_library(bordure::${kind} ALIAS bordure_${kind})
  add_dependencies(bordure_${kind} bordure_object)
  target_include_directories(bordure_${kind} INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  set_target_properties(bordure_${kind} PROPERTIES OUTPUT_NAME bordure LINKER_LANGUAGE C)
endfunction()

bordure_library(static)
get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(has_shared_libraries)
  bordure_library(shared)
  set_target_properties(bordure_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
  target_link_options(bordure_shared PRIVATE -nostartfiles)
endif()
