#include "cli/terminal.h"

#include <sys/ioctl.h>

int terminal_width(int descriptor) {
    enum { USUAL = 80, MOST = 100 };
    struct winsize size;
    if (ioctl(descriptor, TIOCGWINSZ, &size) != 0 || size.ws_col == 0)
        return USUAL;
    return size.ws_col < MOST ? size.ws_col : MOST;
}
