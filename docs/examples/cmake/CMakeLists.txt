cmake_minimum_required(VERSION 3.20)
project(tone C)

find_package(amqft 1.0 REQUIRED)

amqft_add_fft(spectrum SIZE 64 TEMPLATE ../common/house.lua OPTIONS -t rfft --layout padded)

add_executable(tone ../common/main.c)
target_link_libraries(tone PRIVATE spectrum m)
