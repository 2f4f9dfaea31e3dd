// Gives freed memory back to the system.
#ifndef JOINTSBM_CORE_MEMORY_H
#define JOINTSBM_CORE_MEMORY_H

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace jointsbm {

// glibc keeps the small pieces that many graphs have freed, and R's large arrays can't use them.
inline void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace jointsbm

#endif
