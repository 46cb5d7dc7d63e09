/* Preloaded under QEMU, so that an ARM program can start another. The kernel could do that through
   binfmt_misc, but a test should not change how the whole machine starts programs. */
#define _GNU_SOURCE
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A child may be an x86-64 program. QEMU sets the variable again for one that is not. */
__attribute__((constructor)) static void spare_children(void) { unsetenv("LD_PRELOAD"); }

int execvp(const char *program, char *const arguments[]) {
  if (!strchr(program, '/')) return execvpe(program, arguments, environ);
  execv(program, arguments);
  if (errno != ENOEXEC) return -1;
  size_t count = 0;
  while (arguments[count]) count++;
  char *emulated[count + 2];
  emulated[0] = "qemu-aarch64";
  emulated[1] = (char *)program;
  memcpy(emulated + 2, arguments + 1, count * sizeof *arguments);
  return execvpe(emulated[0], emulated, environ);
}
