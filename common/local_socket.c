/* Builds the address of a Unix socket, and probes whether a program listens on it. */
#include "common/local_socket.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

bool local_socket_address(const char *path, struct sockaddr_un *address, Error *error)
{
    *address = (struct sockaddr_un){AF_UNIX};
    if (strlen(path) >= sizeof address->sun_path)
        return FAIL_AT(error, path, 0, "a socket's path can have at most %zu bytes",
                       sizeof address->sun_path - 1);
    memcpy(address->sun_path, path, strlen(path));
    return true;
}

bool local_socket_answers(const char *path)
{
    struct sockaddr_un address;
    Error ignored;
    int descriptor = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (descriptor < 0)
        return false;
    bool answers = local_socket_address(path, &address, &ignored) &&
                   (connect(descriptor, (struct sockaddr *)&address, sizeof address) == 0 || errno == EAGAIN);
    close(descriptor);
    return answers;
}
