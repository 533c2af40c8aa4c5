"""Detaches each thread from the JVM as it ends. JPype attaches threads, but never lets them go."""

import ctypes
import threading

DETACH_CURRENT_THREAD = 5
"""Its place among the functions of a `JavaVM`, which the JNI specification fixes."""


class Detacher:
    """Has the C library call JNI's `DetachCurrentThread` when a marked thread ends.

    That comes after Python has dropped the thread's own objects, which would attach it again.
    """

    def __init__(self) -> None:
        self._c = ctypes.CDLL(None)  # JPype loads the JVM among the process's global symbols.
        self._marked = threading.local()
        self._jvm, self._key = ctypes.c_void_p(), ctypes.c_uint()
        self._c.JNI_GetCreatedJavaVMs(ctypes.byref(self._jvm), 1, None)
        functions = ctypes.cast(self._jvm, ctypes.POINTER(ctypes.POINTER(ctypes.c_void_p)))[0]
        detach = ctypes.c_void_p(functions[DETACH_CURRENT_THREAD])
        self._is_open = self._c.pthread_key_create(ctypes.byref(self._key), detach) == 0

    def mark(self) -> None:
        """Marks the calling thread."""
        if not hasattr(self._marked, "done") and self._is_open:
            self._marked.done = True
            self._c.pthread_setspecific(self._key, self._jvm)

    def close(self) -> None:
        """Lets all threads end without calling the JVM, as they must once it is gone."""
        if self._is_open:
            self._is_open = False
            self._c.pthread_key_delete(self._key)
