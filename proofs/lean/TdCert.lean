module
public import TdCert.Linear
public import TdCert.Reverse
