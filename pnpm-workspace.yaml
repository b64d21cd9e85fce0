packages: []
autoInstallPeers: false
