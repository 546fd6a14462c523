/* bin\batten.exe and bin\batten-gui.exe, which run Batten in the Python of the folder beside bin.
 *
 * Python runs within this process, so the taskbar, a pinned button and "Open with" all show
 * Batten's name and icon. The build defines LIBRARY, which is Python's DLL, and FUNCTION.
 */

#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

#define LONGEST_PATH 32768

/* A workbook is read by a second process, which is started as sys.executable. */
static wchar_t program[] =
    L"import sys, batten.packed\n"
    L"batten.packed.use()\n"
    L"sys.executable = sys.prefix + r'\\python.exe'\n"
    L"sys.exit(batten." FUNCTION L"())";

static int fail(void) {
    const wchar_t *message = L"Batten cannot load its Python. Install Batten again.";
    if (!GetStdHandle(STD_ERROR_HANDLE)) FatalAppExitW(0, message); /* shows it in a box */
    fwprintf(stderr, L"%ls\n", message);
    return 1;
}

int wmain(int count, wchar_t **given) {
    static wchar_t path[LONGEST_PATH + 64];
    GetModuleFileNameW(NULL, path, LONGEST_PATH);
    for (int level = 0; level < 2; level++) { /* from Batten\bin\batten.exe up to Batten */
        wchar_t *last = wcsrchr(path, L'\\');
        if (!last) return fail();
        *last = 0;
    }
    SetDllDirectoryW(wcscat(path, L"\\python")); /* and no DLL is taken from a document's folder */
    HMODULE python = LoadLibraryW(wcscat(path, L"\\" LIBRARY));
    int (*python_main)(int, wchar_t **) = python ? (void *)GetProcAddress(python, "Py_Main") : NULL;
    wchar_t **arguments = calloc(count + 4, sizeof *arguments);
    if (!python_main || !arguments) return fail();

    arguments[0] = given[0];
    arguments[1] = L"-I"; /* another Python's variables and packages play no part */
    arguments[2] = L"-c";
    arguments[3] = program;
    for (int i = 1; i < count; i++) arguments[i + 3] = given[i];
    return python_main(count + 3, arguments);
}
