//! The code points of a message header.

super::code_point! {
    /// The first octet of a message (Q.931 4.2).
    ProtocolDiscriminator: 8 bits {
        MAINTENANCE = 0x03 "maintenance",
        Q931 = 0x08 "Q.931",
        NATIONAL_MAINTENANCE = 0x43 "maintenance (national)",
    }
}

super::code_point! {
    /// What a message is for (Q.931 4.4, Q.932 8.1).
    MessageType: 8 bits {
        NATIONAL_ESCAPE = 0x00 "NATIONAL ESCAPE",
        ALERTING = 0x01 "ALERTING",
        CALL_PROCEEDING = 0x02 "CALL PROCEEDING",
        PROGRESS = 0x03 "PROGRESS",
        SETUP = 0x05 "SETUP",
        CONNECT = 0x07 "CONNECT",
        SETUP_ACKNOWLEDGE = 0x0d "SETUP ACKNOWLEDGE",
        CONNECT_ACKNOWLEDGE = 0x0f "CONNECT ACKNOWLEDGE",
        USER_INFORMATION = 0x20 "USER INFORMATION",
        SUSPEND_REJECT = 0x21 "SUSPEND REJECT",
        RESUME_REJECT = 0x22 "RESUME REJECT",
        HOLD = 0x24 "HOLD",
        SUSPEND = 0x25 "SUSPEND",
        RESUME = 0x26 "RESUME",
        HOLD_ACKNOWLEDGE = 0x28 "HOLD ACKNOWLEDGE",
        SUSPEND_ACKNOWLEDGE = 0x2d "SUSPEND ACKNOWLEDGE",
        RESUME_ACKNOWLEDGE = 0x2e "RESUME ACKNOWLEDGE",
        HOLD_REJECT = 0x30 "HOLD REJECT",
        RETRIEVE = 0x31 "RETRIEVE",
        RETRIEVE_ACKNOWLEDGE = 0x33 "RETRIEVE ACKNOWLEDGE",
        RETRIEVE_REJECT = 0x37 "RETRIEVE REJECT",
        DISCONNECT = 0x45 "DISCONNECT",
        RESTART = 0x46 "RESTART",
        RELEASE = 0x4d "RELEASE",
        RESTART_ACKNOWLEDGE = 0x4e "RESTART ACKNOWLEDGE",
        RELEASE_COMPLETE = 0x5a "RELEASE COMPLETE",
        SEGMENT = 0x60 "SEGMENT",
        FACILITY = 0x62 "FACILITY",
        REGISTER = 0x64 "REGISTER",
        NOTIFY = 0x6e "NOTIFY",
        STATUS_ENQUIRY = 0x75 "STATUS ENQUIRY",
        CONGESTION_CONTROL = 0x79 "CONGESTION CONTROL",
        INFORMATION = 0x7b "INFORMATION",
        STATUS = 0x7d "STATUS",
    }
}
