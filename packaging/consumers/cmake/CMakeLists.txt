cmake_minimum_required(VERSION 3.18)
project(consumer CXX)
set(CMAKE_CXX_STANDARD 17)

# docs/install.md shows both ways, and the check takes them from there.
include("${HOW}")

add_executable(with_shared main.cpp)
target_link_libraries(with_shared PRIVATE bordure::shared)
