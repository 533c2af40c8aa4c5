// OpenBLAS sizes its thread pool while it loads, before any call could limit it. It asks this function, and the dynamic
// linker finds our definition before its own. So no pool starts, and the host's environment stays as it is.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] int openblas_num_threads_env() { return 1; }
