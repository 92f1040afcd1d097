#include "backend/api/socket.h"

#include <errno.h>
#include <libgen.h>
#include <pwd.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/file.h"
#include "common/local_socket.h"

bool socket_check_free(const char *path, Error *error)
{
    struct sockaddr_un address;
    struct stat status;
    if (!local_socket_address(path, &address, error))
        return false;
    if (lstat(path, &status) == 0 && !S_ISSOCK(status.st_mode))
        return FAIL_AT(error, path, 0, "this exists and is not a socket");
    if (local_socket_answers(path))
        return FAIL_AT(error, path, 0, "another backend is listening here");
    return folder_create(dirname(address.sun_path), error);
}

int socket_listen(const char *path, Error *error)
{
    struct sockaddr_un address;
    if (!socket_check_free(path, error) || !local_socket_address(path, &address, error))
        return -1;
    unlink(path);
    int descriptor = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    mode_t mask = umask(0177);
    bool listening = descriptor >= 0 && bind(descriptor, (struct sockaddr *)&address, sizeof address) == 0 &&
                     listen(descriptor, SOMAXCONN) == 0;
    umask(mask);
    if (listening)
        return descriptor;
    (void)FAIL_AT(error, path, 0, "%s", strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    return -1;
}

const char *socket_peer(Arena *arena, int descriptor)
{
    struct ucred peer;
    struct passwd entry, *found = NULL;
    char room[4096];
    if (getsockopt(descriptor, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) != 0)
        return "unknown";
    getpwuid_r(peer.uid, &entry, room, sizeof room, &found);
    return found ? arena_text(arena, found->pw_name) : arena_printf(arena, "uid-%u", peer.uid);
}
