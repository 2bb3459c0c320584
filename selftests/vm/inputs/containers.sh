# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Provides: containers           skopeo, umoci, bwrap, Podman and a registry, in bin/ and lib/

# Installed, the registry and what skopeo depends on would each bring a service.
# The libraries are those that the machine may lack.
make_containers() {
	use_own_apt
	unpack skopeo umoci bubblewrap docker-registry podman conmon crun \
		libassuan0 libdevmapper1.02.1 libgpgme11 libsubid4 libyajl2
	mkdir tree
	mv etc lib usr tree/
	mkdir bin lib
	mv tree/usr/bin/{skopeo,umoci,bwrap,docker-registry,podman,conmon,crun} bin/
	find tree -name 'lib*.so.*' -exec mv -t lib {} +
	rm -rf tree var
}

provide_input() {
	(($# == 0)) || die "containers takes no argument"
	cached containers make_containers
	echo "$CACHE/containers"
}
