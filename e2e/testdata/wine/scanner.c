// Acts as a virus scanner: holds a file, sharing it with nobody, until standard input ends.
#include <stdio.h>
#include <windows.h>

int main(int argc, char **argv) {
    HANDLE file = CreateFileA(argv[1], GENERIC_READ, 0, NULL, OPEN_ALWAYS, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        return 1;
    }
    puts("held");
    fflush(stdout);
    getchar();
    return 0;
}
