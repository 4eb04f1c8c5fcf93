// Stands in for rustc.exe. It has LINUX_SIDE, which is rustc.sh, run the real compiler. Wine can start a
// Linux program, but cannot wait for one or read its output. So the results come back in files.
#include <stdio.h>
#include <windows.h>

static FILE *result(const char *ending) {
    char path[MAX_PATH];
    snprintf(path, sizeof path, "%s.%lu.%s", LINUX_SIDE, GetCurrentProcessId(), ending);
    return fopen(path, "rb");
}

static void pass_on(const char *ending, FILE *to) {
    FILE *from = result(ending);
    for (int byte; (byte = getc(from)) != EOF;) putc(byte, to);
}

int main(void) {
    static wchar_t words[32768];
    swprintf(words, 32768, L"rustc.sh %lu %ls", GetCurrentProcessId(), GetCommandLineW());
    STARTUPINFOW startup = {sizeof startup};
    PROCESS_INFORMATION process;
    if (!CreateProcessW(L"" LINUX_SIDE, words, 0, 0, 0, 0, 0, 0, &startup, &process)) return 127;

    FILE *file;
    while (!(file = result("status"))) Sleep(20);
    int status = 127;
    fscanf(file, "%d", &status);
    pass_on("out", stdout);
    pass_on("err", stderr);

    // A later process may get the same number.
    char path[MAX_PATH];
    snprintf(path, sizeof path, "%s.%lu.status", LINUX_SIDE, GetCurrentProcessId());
    fclose(file);
    remove(path);
    return status;
}
