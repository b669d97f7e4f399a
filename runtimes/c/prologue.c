/* For a clock that is finer than a second, which strict C99 hides. */
#if defined(__STRICT_ANSI__) && defined(__linux__) && !defined(_POSIX_C_SOURCE) && !defined(CUTEGRAD_DECLARATIONS_ONLY)
#define _POSIX_C_SOURCE 199309L
#endif
#include <stddef.h>
