module
public import TdCert.Reverse
public import TdCert.Soundness
