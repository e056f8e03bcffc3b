#!/bin/sh
# Prints the C file that holds the named files: see embedded.h.
set -eu

# A C file becomes a Lua module that returns its text: lua/api/kiss.c is lua/api/kiss_c.lua.
contents() {
    case $1 in
    *.lua) cat "$1" ;;
    *) echo 'return [==[' && cat "$1" && echo ']==]' ;;
    esac
}

echo '#include "render/embedded.h"'
index=0
for file in "$@"; do
    echo "static const unsigned char file${index}[] = {"
    contents "$file" | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
    echo "0};"
    index=$((index + 1))
done

echo 'const EmbeddedFile embedded_files[] = {'
index=0
for file in "$@"; do
    case $file in *.[ch]) file=${file%.?}_${file##*.}.lua ;; esac
    echo "{\"$file\", (const char *)file$index, sizeof file$index - 1},"
    index=$((index + 1))
done
echo '{NULL, NULL, 0}};'
