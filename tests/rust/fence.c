/* With the linker's --wrap, each block lies against a page that cannot be touched: the one after
   it, or the one before it if $FENCE_BEFORE is set. Sanitizers do not see into stable Rust. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void *fenced_malloc(size_t bytes) __asm__("__wrap_malloc");
void fenced_free(void *block) __asm__("__wrap_free");
void rust_eh_personality(void);

void *fenced_malloc(size_t bytes) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t inner = (bytes + page - 1) / page * page;
    int zeros = open("/dev/zero", O_RDONLY);
    char *memory = mmap(NULL, inner + 2 * page, PROT_NONE, MAP_PRIVATE, zeros, 0);
    if (memory == MAP_FAILED || close(zeros) ||
        mprotect(memory + page, inner, PROT_READ | PROT_WRITE))
        abort();
    return memory + page + (getenv("FENCE_BEFORE") ? 0 : inner - bytes);
}

void fenced_free(void *block) {
    (void)block;
}

/* Rust's own `core` names it, though nothing unwinds. */
void rust_eh_personality(void) {
}
