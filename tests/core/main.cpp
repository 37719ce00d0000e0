// The core by itself, for builds that Python cannot load: sanitized, or for another processor.
#define DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN
#include <doctest/doctest.h>
