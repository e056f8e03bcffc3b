/* Runs generated functions on arrays from standard input, and writes those back. Each array is a
   block of its own and no longer than it must be, so the sanitizers see any access beyond it.

   For each of `calls` the input has a count of transforms, a count of arrays, and each array's
   size in bytes and its contents. */
#include <stdio.h>
#include <stdlib.h>

enum { MOST_ARRAYS = 4 };

typedef void Call(void **arrays, size_t count);
extern Call *const calls[]; /* ended by NULL */

static void require(int condition) {
    if (!condition)
        abort();
}

static size_t read_size(void) {
    size_t size = 0;
    require(fread(&size, sizeof size, 1, stdin) == 1);
    return size;
}

int main(void) {
    for (Call *const *call = calls; *call; call++) {
        void *arrays[MOST_ARRAYS];
        size_t bytes[MOST_ARRAYS];
        size_t transforms = read_size(), count = read_size();
        require(count <= MOST_ARRAYS);
        for (size_t i = 0; i < count; i++) {
            bytes[i] = read_size();
            arrays[i] = malloc(bytes[i]);
            require(arrays[i] && fread(arrays[i], 1, bytes[i], stdin) == bytes[i]);
        }
        (*call)(arrays, transforms);
        for (size_t i = 0; i < count; i++) {
            require(fwrite(arrays[i], 1, bytes[i], stdout) == bytes[i]);
            free(arrays[i]);
        }
    }
    return 0;
}
