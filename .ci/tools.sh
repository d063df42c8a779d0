# Sourced by the other scripts, which then run at the top of the repository.
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# need COMMAND PACKAGE... installs Debian packages unless the command is there.
need() {
	command -v "$1" >/dev/null && return
	shift
	local as_root=()
	[ "$(id -u)" = 0 ] || as_root=(sudo)
	"${as_root[@]}" apt-get update -qq
	"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

command -v go >/dev/null || export PATH=$PATH:/usr/local/go/bin
need go golang-go ca-certificates # any recent Go then fetches the version that go.mod names

# tool PACKAGE@VERSION prints the path of a Go program, which it builds only once.
tool() {
	local folder name=${1%@*}
	folder=$(go env GOCACHE)/gpna-tools/$(go env GOVERSION)/${1#*@}
	name=${name##*/}
	[ -x "$folder/$name" ] || GOBIN=$folder go install "$1" >&2 || return
	echo "$folder/$name"
}

apidiff_package=golang.org/x/exp/cmd/apidiff@v0.0.0-20261211212107-2c960c75c82f
records=tui/internal/guard/testdata
