// Acts as a browser: writes the address that it is given to opened.txt, which appears only once it is whole.
#include <stdio.h>

int main(int argc, char **argv) {
    FILE *file = fopen("opened.new", "w");
    if (file == NULL) {
        return 1;
    }
    fputs(argv[1], file);
    fclose(file);
    return rename("opened.new", "opened.txt");
}
