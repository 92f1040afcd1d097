/* Opens the listening sockets with the right permissions, and finds the login behind a local connection. */
#include "backend/api/socket.h"

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <netdb.h>
#include <pwd.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/file.h"
#include "common/local_socket.h"
#include "common/number.h"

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

static bool share(const char *path, const char *name, Error *error)
{
    struct group entry, *found = NULL;
    char room[1 << 16];
    getgrnam_r(name, &entry, room, sizeof room, &found);
    if (!found)
        return FAIL(error, "--group: there is no group '%s'", error_excerpt(name).text);
    return (chown(path, (uid_t)-1, found->gr_gid) == 0 && chmod(path, 0660) == 0) ||
           FAIL_AT(error, path, 0, "it cannot be given to the group %s: %s", name, strerror(errno));
}

int socket_listen(const char *path, const char *group, Error *error)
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
    if ((listening || FAIL_AT(error, path, 0, "%s", strerror(errno))) &&
        (!group || share(path, group, error)))
        return descriptor;
    if (listening)
        unlink(path);
    if (descriptor >= 0)
        close(descriptor);
    return -1;
}

static bool is_loopback(const struct sockaddr *address)
{
    return address->sa_family == AF_INET6
               ? IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)address)->sin6_addr)
               : ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

static struct addrinfo *resolve(const char *address, Error *error)
{
    Arena scratch = {0};
    struct addrinfo *found = NULL;
    const char *colon = strrchr(address, ':');
    double port = 0;
    if (!colon || colon == address || !number_parse(colon + 1, &port) || port != clamp(port, 1, 65535)) {
        error_set(error, ERROR_USAGE, "--listen: write HOST:PORT, such as 127.0.0.1:8470");
        return NULL;
    }
    size_t brackets = *address == '[' && colon[-1] == ']';
    int status = getaddrinfo(
        arena_slice(&scratch, address + brackets, (size_t)(colon - address) - 2 * brackets), colon + 1,
        &(struct addrinfo){.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM}, &found);
    arena_free(&scratch);
    if (status)
        error_set(error, ERROR_REFUSED, "--listen %s: %s", address, gai_strerror(status));
    return found;
}

int socket_listen_tcp(const char *address, bool has_tls, Error *error)
{
    struct addrinfo *found = resolve(address, error);
    if (!found)
        return -1;
    int descriptor = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    bool ok =
        (has_tls || is_loopback(found->ai_addr) ||
         FAIL(error, "--listen: beyond loopback, tokens need TLS; give --tls-cert and --tls-key")) &&
        ((descriptor >= 0 && setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
          bind(descriptor, found->ai_addr, found->ai_addrlen) == 0 && listen(descriptor, SOMAXCONN) == 0) ||
         FAIL(error, "--listen %s: %s", address, strerror(errno)));
    freeaddrinfo(found);
    if (!ok && descriptor >= 0)
        close(descriptor);
    return ok ? descriptor : -1;
}

Peer socket_peer(Arena *arena, int descriptor)
{
    struct ucred peer;
    struct passwd entry, *found = NULL;
    char room[4096];
    if (getsockopt(descriptor, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) != 0)
        return (Peer){"unknown"};
    getpwuid_r(peer.uid, &entry, room, sizeof room, &found);
    return (Peer){found ? arena_text(arena, found->pw_name) : arena_printf(arena, "uid-%u", peer.uid),
                  peer.uid == geteuid() || peer.uid == 0};
}
